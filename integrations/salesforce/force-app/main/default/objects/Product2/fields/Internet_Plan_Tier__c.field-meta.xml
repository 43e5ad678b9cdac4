<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Internet_Plan_Tier__c</fullName>
    <inlineHelpText>The tier that the catalog shows for an Internet plan.</inlineHelpText>
    <label>Internet Plan Tier</label>
    <type>Picklist</type>
    <valueSet>
        <restricted>false</restricted>
        <valueSetDefinition>
            <sorted>false</sorted>
            <value>
                <fullName>Silver</fullName>
                <default>false</default>
                <label>Silver</label>
            </value>
            <value>
                <fullName>Gold</fullName>
                <default>false</default>
                <label>Gold</label>
            </value>
        </valueSetDefinition>
    </valueSet>
</CustomField>
