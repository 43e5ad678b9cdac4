<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Portal_Accessible__c</fullName>
    <defaultValue>false</defaultValue>
    <inlineHelpText>May be ordered, whether or not it is listed.</inlineHelpText>
    <label>Orderable in Portal</label>
    <type>Checkbox</type>
</CustomField>
