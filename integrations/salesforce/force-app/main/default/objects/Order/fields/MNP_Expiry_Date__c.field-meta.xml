<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>MNP_Expiry_Date__c</fullName>
    <inlineHelpText>The last day of the reservation.</inlineHelpText>
    <label>MNP Expiry Date</label>
    <type>Date</type>
</CustomField>
