<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Portal_Feature_Bullets__c</fullName>
    <inlineHelpText>One feature a line, or a JSON list.</inlineHelpText>
    <label>Feature Bullets</label>
    <length>4000</length>
    <type>LongTextArea</type>
    <visibleLines>4</visibleLines>
</CustomField>
