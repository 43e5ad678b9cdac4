<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Freebit_Plan_Code__c</fullName>
    <inlineHelpText>Freebit's code for a SIM plan, such as PASI_50G.</inlineHelpText>
    <label>Freebit Plan Code</label>
    <length>32</length>
    <type>Text</type>
</CustomField>
