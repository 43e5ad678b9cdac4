<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>WHMCS_Service_ID__c</fullName>
    <inlineHelpText>The WHMCS service that bills this item. Set on activation.</inlineHelpText>
    <label>WHMCS Service ID</label>
    <length>20</length>
    <type>Text</type>
</CustomField>
