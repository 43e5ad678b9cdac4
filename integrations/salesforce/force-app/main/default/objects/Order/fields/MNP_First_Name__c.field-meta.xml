<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>MNP_First_Name__c</fullName>
    <inlineHelpText>The holder's given name, as the old carrier has it.</inlineHelpText>
    <label>MNP First Name</label>
    <length>80</length>
    <type>Text</type>
</CustomField>
