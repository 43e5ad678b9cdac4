<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Dependent_Products__c</fullName>
    <inlineHelpText>A JSON list of SKUs that come with this product. They join the order with it.</inlineHelpText>
    <label>Dependent Products</label>
    <length>4000</length>
    <type>LongTextArea</type>
    <visibleLines>4</visibleLines>
</CustomField>
