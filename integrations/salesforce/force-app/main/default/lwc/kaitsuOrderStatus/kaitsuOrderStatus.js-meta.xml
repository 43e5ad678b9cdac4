<?xml version="1.0" encoding="UTF-8"?>
<LightningComponentBundle xmlns="http://soap.sforce.com/2006/04/metadata">
    <apiVersion>66.0</apiVersion>
    <description>Follows an Order's activation, and retries one that has failed.</description>
    <isExposed>true</isExposed>
    <masterLabel>Kaitsu Order Status</masterLabel>
    <targetConfigs>
        <targetConfig targets="lightning__RecordPage">
            <objects>
                <object>Order</object>
            </objects>
        </targetConfig>
    </targetConfigs>
    <targets>
        <target>lightning__RecordPage</target>
    </targets>
</LightningComponentBundle>
