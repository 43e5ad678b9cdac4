<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Internet_Eligibility__c</fullName>
    <inlineHelpText>The offering type that this address can get. It must equal a plan's Internet Offering Type, or be Ineligible. A new address clears it.</inlineHelpText>
    <label>Internet Eligibility</label>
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
            <value>
                <fullName>Ineligible</fullName>
                <default>false</default>
                <label>Ineligible</label>
            </value>
        </valueSetDefinition>
    </valueSet>
</CustomField>
