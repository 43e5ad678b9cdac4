<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>IdemKey__c</fullName>
    <description>Differs with each approval.</description>
    <label>Idempotency Key</label>
    <length>255</length>
    <type>Text</type>
</CustomField>
