<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>CorrelationId__c</fullName>
    <description>The Flow interview that published the event.</description>
    <label>Correlation ID</label>
    <length>255</length>
    <type>Text</type>
</CustomField>
