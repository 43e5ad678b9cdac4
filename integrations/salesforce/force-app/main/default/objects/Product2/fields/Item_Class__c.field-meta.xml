<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Item_Class__c</fullName>
    <inlineHelpText>Service is the plan itself. The portal leaves out a product without a class.</inlineHelpText>
    <label>Item Class</label>
    <type>Picklist</type>
    <valueSet>
        <restricted>true</restricted>
        <valueSetDefinition>
            <sorted>false</sorted>
            <value>
                <fullName>Service</fullName>
                <default>false</default>
                <label>Service</label>
            </value>
            <value>
                <fullName>Activation</fullName>
                <default>false</default>
                <label>Activation</label>
            </value>
            <value>
                <fullName>Installation</fullName>
                <default>false</default>
                <label>Installation</label>
            </value>
            <value>
                <fullName>Add-on</fullName>
                <default>false</default>
                <label>Add-on</label>
            </value>
        </valueSetDefinition>
    </valueSet>
</CustomField>
