<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Portal_ConfigOptions_JSON__c</fullName>
    <inlineHelpText>A JSON object from WHMCS option id to the id of the choice, such as {"11": 32}. To let the customer choose: {"11": {"name": "Router", "default": 32, "values": {"31": "Own", "32": "Rent"}}}.</inlineHelpText>
    <label>WHMCS Config Options</label>
    <length>4000</length>
    <type>LongTextArea</type>
    <visibleLines>4</visibleLines>
</CustomField>
