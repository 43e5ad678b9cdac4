<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>SIM_Card_Phone_Number__c</fullName>
    <inlineHelpText>The number that belongs to the physical card, in digits only.</inlineHelpText>
    <label>SIM Card Phone Number</label>
    <length>14</length>
    <type>Text</type>
</CustomField>
