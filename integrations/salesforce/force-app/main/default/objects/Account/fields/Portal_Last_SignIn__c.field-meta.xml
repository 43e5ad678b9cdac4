<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Portal_Last_SignIn__c</fullName>
    <inlineHelpText>When the customer last signed in to the portal. It is copied once an hour.</inlineHelpText>
    <label>Portal Last Sign-In</label>
    <type>DateTime</type>
</CustomField>
