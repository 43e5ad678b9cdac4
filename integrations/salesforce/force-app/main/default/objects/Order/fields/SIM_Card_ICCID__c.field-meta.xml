<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>SIM_Card_ICCID__c</fullName>
    <inlineHelpText>The ICCID of the physical card.</inlineHelpText>
    <label>SIM Card ICCID</label>
    <length>20</length>
    <type>Text</type>
</CustomField>
