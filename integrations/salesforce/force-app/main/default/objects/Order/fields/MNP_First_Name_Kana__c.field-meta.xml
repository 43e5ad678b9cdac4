<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>MNP_First_Name_Kana__c</fullName>
    <inlineHelpText>The reading of the given name, in katakana.</inlineHelpText>
    <label>MNP First Name (Kana)</label>
    <length>80</length>
    <type>Text</type>
</CustomField>
