<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>Portal_Hero_Image_URL__c</fullName>
    <inlineHelpText>The address of the picture that the portal shows.</inlineHelpText>
    <label>Portal Image URL</label>
    <length>255</length>
    <type>Text</type>
</CustomField>
