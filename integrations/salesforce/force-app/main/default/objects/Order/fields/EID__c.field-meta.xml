<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>EID__c</fullName>
    <inlineHelpText>The 32 digits that identify the eSIM chip in the customer's device.</inlineHelpText>
    <label>EID</label>
    <length>32</length>
    <type>Text</type>
</CustomField>
