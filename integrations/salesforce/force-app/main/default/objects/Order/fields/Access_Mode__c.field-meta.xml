<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Access_Mode__c</fullName>
    <inlineHelpText>How an Internet line connects, as the customer chose it.</inlineHelpText>
    <label>Access Mode</label>
    <length>255</length>
    <type>Text</type>
</CustomField>
