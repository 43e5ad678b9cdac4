<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Billing_Cycle__c</fullName>
    <inlineHelpText>How WHMCS bills this product. The portal leaves out a product without a cycle.</inlineHelpText>
    <label>Billing Cycle</label>
    <type>Picklist</type>
    <valueSet>
        <restricted>true</restricted>
        <valueSetDefinition>
            <sorted>false</sorted>
            <value>
                <fullName>Monthly</fullName>
                <default>false</default>
                <label>Monthly</label>
            </value>
            <value>
                <fullName>Onetime</fullName>
                <default>false</default>
                <label>Onetime</label>
            </value>
        </valueSetDefinition>
    </valueSet>
</CustomField>
