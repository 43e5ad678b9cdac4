<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Last_Provisioning_At__c</fullName>
    <inlineHelpText>When Kaitsu last wrote the Activation Status.</inlineHelpText>
    <label>Last Provisioning At</label>
    <type>DateTime</type>
</CustomField>
