<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Promo_Code__c</fullName>
    <inlineHelpText>A WHMCS promotion code.</inlineHelpText>
    <label>Promo Code</label>
    <length>80</length>
    <type>Text</type>
</CustomField>
