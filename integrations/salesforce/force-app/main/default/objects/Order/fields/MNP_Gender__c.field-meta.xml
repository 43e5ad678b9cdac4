<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>MNP_Gender__c</fullName>
    <inlineHelpText>M for male, F for female, C for a company.</inlineHelpText>
    <label>MNP Gender</label>
    <type>Picklist</type>
    <valueSet>
        <restricted>false</restricted>
        <valueSetDefinition>
            <sorted>false</sorted>
            <value>
                <fullName>M</fullName>
                <default>false</default>
                <label>M</label>
            </value>
            <value>
                <fullName>F</fullName>
                <default>false</default>
                <label>F</label>
            </value>
            <value>
                <fullName>C</fullName>
                <default>false</default>
                <label>C</label>
            </value>
        </valueSetDefinition>
    </valueSet>
</CustomField>
