<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Internet_Offering_Type__c</fullName>
    <inlineHelpText>Only an Account with the same Internet Eligibility can order this plan.</inlineHelpText>
    <label>Internet Offering Type</label>
    <type>Picklist</type>
    <valueSet>
        <restricted>false</restricted>
        <valueSetDefinition>
            <sorted>false</sorted>
            <value>
                <fullName>Home 1G</fullName>
                <default>false</default>
                <label>Home 1G</label>
            </value>
            <value>
                <fullName>Home 10G</fullName>
                <default>false</default>
                <label>Home 10G</label>
            </value>
            <value>
                <fullName>Apartment 1G</fullName>
                <default>false</default>
                <label>Apartment 1G</label>
            </value>
        </valueSetDefinition>
    </valueSet>
</CustomField>
