<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Display_Order__c</fullName>
    <inlineHelpText>Lower numbers come first in the catalog.</inlineHelpText>
    <label>Display Order</label>
    <precision>9</precision>
    <scale>0</scale>
    <type>Number</type>
</CustomField>
