<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Activation_Error_Message__c</fullName>
    <inlineHelpText>Why the activation failed, in words.</inlineHelpText>
    <label>Activation Error Message</label>
    <length>255</length>
    <type>Text</type>
</CustomField>
