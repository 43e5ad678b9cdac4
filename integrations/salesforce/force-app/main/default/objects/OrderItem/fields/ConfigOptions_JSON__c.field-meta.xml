<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>ConfigOptions_JSON__c</fullName>
    <inlineHelpText>A JSON object that overrides the product's config options for this item.</inlineHelpText>
    <label>WHMCS Config Options</label>
    <length>4000</length>
    <type>LongTextArea</type>
    <visibleLines>4</visibleLines>
</CustomField>
