<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>MNP_Last_Name_Kana__c</fullName>
    <inlineHelpText>The reading of the family name, in katakana.</inlineHelpText>
    <label>MNP Last Name (Kana)</label>
    <length>80</length>
    <type>Text</type>
</CustomField>
