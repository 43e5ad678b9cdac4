<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Product2Categories1__c</fullName>
    <inlineHelpText>The kind of order that this product belongs to. The portal leaves out a product without one.</inlineHelpText>
    <label>Order Type</label>
    <type>Picklist</type>
    <valueSet>
        <restricted>true</restricted>
        <valueSetDefinition>
            <sorted>false</sorted>
            <value>
                <fullName>Internet</fullName>
                <default>false</default>
                <label>Internet</label>
            </value>
            <value>
                <fullName>SIM</fullName>
                <default>false</default>
                <label>SIM</label>
            </value>
            <value>
                <fullName>VPN</fullName>
                <default>false</default>
                <label>VPN</label>
            </value>
            <value>
                <fullName>Other</fullName>
                <default>false</default>
                <label>Other</label>
            </value>
        </valueSetDefinition>
    </valueSet>
</CustomField>
