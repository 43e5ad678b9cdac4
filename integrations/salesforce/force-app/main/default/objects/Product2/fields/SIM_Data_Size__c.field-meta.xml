<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>SIM_Data_Size__c</fullName>
    <inlineHelpText>The monthly allowance as the catalog shows it, such as 50GB.</inlineHelpText>
    <label>SIM Data Size</label>
    <length>20</length>
    <type>Text</type>
</CustomField>
