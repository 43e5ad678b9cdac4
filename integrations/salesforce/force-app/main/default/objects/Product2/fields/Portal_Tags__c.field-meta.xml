<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Portal_Tags__c</fullName>
    <inlineHelpText>Labels for the portal, separated by commas.</inlineHelpText>
    <label>Portal Tags</label>
    <length>255</length>
    <type>Text</type>
</CustomField>
