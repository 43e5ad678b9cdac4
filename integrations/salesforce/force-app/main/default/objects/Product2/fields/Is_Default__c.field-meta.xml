<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Is_Default__c</fullName>
    <defaultValue>false</defaultValue>
    <inlineHelpText>Marks the usual choice among alternatives, such as the ways to pay for installation.</inlineHelpText>
    <label>Default Choice</label>
    <type>Checkbox</type>
</CustomField>
