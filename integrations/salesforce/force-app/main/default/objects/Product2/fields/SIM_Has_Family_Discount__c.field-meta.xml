<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>SIM_Has_Family_Discount__c</fullName>
    <defaultValue>false</defaultValue>
    <inlineHelpText>Only a customer with an active SIM can order this plan.</inlineHelpText>
    <label>SIM Family Discount</label>
    <type>Checkbox</type>
</CustomField>
