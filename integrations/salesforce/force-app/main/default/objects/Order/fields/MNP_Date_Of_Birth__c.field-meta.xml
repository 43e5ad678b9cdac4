<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>MNP_Date_Of_Birth__c</fullName>
    <inlineHelpText>The holder's date of birth.</inlineHelpText>
    <label>MNP Date of Birth</label>
    <type>Date</type>
</CustomField>
