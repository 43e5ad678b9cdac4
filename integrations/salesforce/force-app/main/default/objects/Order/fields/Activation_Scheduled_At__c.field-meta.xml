<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Activation_Scheduled_At__c</fullName>
    <inlineHelpText>An approved Order waits until this time.</inlineHelpText>
    <label>Activation Scheduled At</label>
    <type>DateTime</type>
</CustomField>
