<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>SIM_Plan_Type__c</fullName>
    <inlineHelpText>Decides whether the line is made with voice.</inlineHelpText>
    <label>SIM Plan Type</label>
    <type>Picklist</type>
    <valueSet>
        <restricted>false</restricted>
        <valueSetDefinition>
            <sorted>false</sorted>
            <value>
                <fullName>DataOnly</fullName>
                <default>false</default>
                <label>DataOnly</label>
            </value>
            <value>
                <fullName>DataSmsVoice</fullName>
                <default>false</default>
                <label>DataSmsVoice</label>
            </value>
        </valueSetDefinition>
    </valueSet>
</CustomField>
