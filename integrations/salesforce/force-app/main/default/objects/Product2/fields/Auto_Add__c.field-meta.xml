<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Auto_Add__c</fullName>
    <defaultValue>false</defaultValue>
    <inlineHelpText>Of several activation fees that fit a plan, this is the one that is added.</inlineHelpText>
    <label>Add Automatically</label>
    <type>Checkbox</type>
</CustomField>
