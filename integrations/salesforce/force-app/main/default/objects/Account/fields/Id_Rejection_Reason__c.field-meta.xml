<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Id_Rejection_Reason__c</fullName>
    <inlineHelpText>Why the ID was rejected. The customer reads this.</inlineHelpText>
    <label>ID Rejection Reason</label>
    <length>255</length>
    <type>Text</type>
</CustomField>
