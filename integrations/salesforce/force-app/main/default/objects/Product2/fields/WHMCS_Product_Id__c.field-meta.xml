<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>WHMCS_Product_Id__c</fullName>
    <inlineHelpText>The WHMCS product that bills this one. An order fails without it.</inlineHelpText>
    <label>WHMCS Product ID</label>
    <precision>9</precision>
    <scale>0</scale>
    <type>Number</type>
</CustomField>
