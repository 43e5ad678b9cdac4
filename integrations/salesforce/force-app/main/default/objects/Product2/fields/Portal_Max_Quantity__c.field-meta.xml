<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Portal_Max_Quantity__c</fullName>
    <inlineHelpText>How many one order can have, up to 50. Empty means 1, and so it is for every plan.</inlineHelpText>
    <label>Portal Max Quantity</label>
    <precision>2</precision>
    <scale>0</scale>
    <type>Number</type>
</CustomField>
