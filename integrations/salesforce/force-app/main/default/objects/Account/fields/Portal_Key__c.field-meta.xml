<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Portal_Key__c</fullName>
    <caseSensitive>false</caseSensitive>
    <externalId>true</externalId>
    <inlineHelpText>Set by Kaitsu, so that a repeated request makes no second record. Do not edit or copy it.</inlineHelpText>
    <label>Portal Key</label>
    <length>255</length>
    <type>Text</type>
    <unique>true</unique>
</CustomField>
