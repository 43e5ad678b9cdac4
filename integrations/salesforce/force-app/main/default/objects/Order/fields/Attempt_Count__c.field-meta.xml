<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Attempt_Count__c</fullName>
    <inlineHelpText>How often Kaitsu has tried to fulfil this Order.</inlineHelpText>
    <label>Attempt Count</label>
    <precision>9</precision>
    <scale>0</scale>
    <type>Number</type>
</CustomField>
