<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Webhook_Secret__c</fullName>
    <inlineHelpText>The same value as Kaitsu's SF_WEBHOOK_SECRET.</inlineHelpText>
    <label>Webhook Secret</label>
    <length>255</length>
    <type>Text</type>
</CustomField>
