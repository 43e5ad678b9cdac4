<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>WHMCS_Client_ID__c</fullName>
    <externalId>true</externalId>
    <inlineHelpText>The WHMCS client that is billed. Staff fill it in for a customer with no portal login.</inlineHelpText>
    <label>WHMCS Client ID</label>
    <length>20</length>
    <type>Text</type>
</CustomField>
