<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Activation_Error_Code__c</fullName>
    <inlineHelpText>Why the activation failed, as a code.</inlineHelpText>
    <label>Activation Error Code</label>
    <length>80</length>
    <type>Text</type>
</CustomField>
