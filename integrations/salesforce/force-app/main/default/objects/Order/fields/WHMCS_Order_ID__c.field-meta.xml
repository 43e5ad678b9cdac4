<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>WHMCS_Order_ID__c</fullName>
    <inlineHelpText>Set on activation. Kaitsu never fulfils an Order that has one.</inlineHelpText>
    <label>WHMCS Order ID</label>
    <length>20</length>
    <type>Text</type>
</CustomField>
