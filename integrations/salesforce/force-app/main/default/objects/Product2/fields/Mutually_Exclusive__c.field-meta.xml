<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Mutually_Exclusive__c</fullName>
    <inlineHelpText>A JSON list of the SKUs that cannot be ordered with this one.</inlineHelpText>
    <label>Excluded Products</label>
    <length>4000</length>
    <type>LongTextArea</type>
    <visibleLines>4</visibleLines>
</CustomField>
