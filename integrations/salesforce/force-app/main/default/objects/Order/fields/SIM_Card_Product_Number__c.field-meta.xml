<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>SIM_Card_Product_Number__c</fullName>
    <inlineHelpText>From the physical card. Fill it in before approving.</inlineHelpText>
    <label>SIM Card Product Number</label>
    <length>15</length>
    <type>Text</type>
</CustomField>
