<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Instalment_Count__c</fullName>
    <inlineHelpText>For a monthly product that is paid off: the number of payments, after which billing stops.</inlineHelpText>
    <label>Instalment Count</label>
    <precision>3</precision>
    <scale>0</scale>
    <type>Number</type>
</CustomField>
