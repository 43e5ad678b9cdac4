<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Customer_Number__c</fullName>
    <displayFormat>SF{000000}</displayFormat>
    <externalId>true</externalId>
    <inlineHelpText>The number that the customer quotes. Kaitsu copies it to the WHMCS client.</inlineHelpText>
    <label>Customer Number</label>
    <type>AutoNumber</type>
</CustomField>
