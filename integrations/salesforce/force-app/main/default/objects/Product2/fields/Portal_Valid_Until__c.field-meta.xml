<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Portal_Valid_Until__c</fullName>
    <inlineHelpText>The last day of sale, in Japan time. Empty means no limit.</inlineHelpText>
    <label>On Sale Until</label>
    <type>Date</type>
</CustomField>
