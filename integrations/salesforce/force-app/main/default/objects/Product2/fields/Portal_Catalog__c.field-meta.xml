<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Portal_Catalog__c</fullName>
    <defaultValue>false</defaultValue>
    <inlineHelpText>Shows in the catalog.</inlineHelpText>
    <label>Listed in Portal</label>
    <type>Checkbox</type>
</CustomField>
