<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Portal_Source__c</fullName>
    <inlineHelpText>Whether the customer was new, or already a WHMCS client.</inlineHelpText>
    <label>Portal Source</label>
    <type>Picklist</type>
    <valueSet>
        <restricted>false</restricted>
        <valueSetDefinition>
            <sorted>false</sorted>
            <value>
                <fullName>New Signup</fullName>
                <default>false</default>
                <label>New Signup</label>
            </value>
            <value>
                <fullName>Migrated</fullName>
                <default>false</default>
                <label>Migrated</label>
            </value>
        </valueSetDefinition>
    </valueSet>
</CustomField>
