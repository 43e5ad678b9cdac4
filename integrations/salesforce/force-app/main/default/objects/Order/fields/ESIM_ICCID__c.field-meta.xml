<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>ESIM_ICCID__c</fullName>
    <inlineHelpText>The last four digits of the new line's ICCID.</inlineHelpText>
    <label>ICCID (Masked)</label>
    <length>32</length>
    <type>Text</type>
</CustomField>
