<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>MNP_Phone_Number__c</fullName>
    <inlineHelpText>The number to port in, in digits only.</inlineHelpText>
    <label>MNP Phone Number</label>
    <length>11</length>
    <type>Text</type>
</CustomField>
