<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>VPN_Region__c</fullName>
    <inlineHelpText>The region that the catalog shows for a VPN plan.</inlineHelpText>
    <label>VPN Region</label>
    <type>Picklist</type>
    <valueSet>
        <restricted>false</restricted>
        <valueSetDefinition>
            <sorted>false</sorted>
            <value>
                <fullName>USA-SF</fullName>
                <default>false</default>
                <label>USA-SF</label>
            </value>
            <value>
                <fullName>UK-London</fullName>
                <default>false</default>
                <label>UK-London</label>
            </value>
        </valueSetDefinition>
    </valueSet>
</CustomField>
