<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>SIM_Type__c</fullName>
    <inlineHelpText>An eSIM needs the EID. A physical SIM needs the SIM Card fields.</inlineHelpText>
    <label>SIM Type</label>
    <type>Picklist</type>
    <valueSet>
        <restricted>true</restricted>
        <valueSetDefinition>
            <sorted>false</sorted>
            <value>
                <fullName>eSIM</fullName>
                <default>false</default>
                <label>eSIM</label>
            </value>
            <value>
                <fullName>Physical SIM</fullName>
                <default>false</default>
                <label>Physical SIM</label>
            </value>
        </valueSetDefinition>
    </valueSet>
</CustomField>
