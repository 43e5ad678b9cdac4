<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>MNP_Reservation_Number__c</fullName>
    <inlineHelpText>The ten digits from the carrier that the number is leaving.</inlineHelpText>
    <label>MNP Reservation Number</label>
    <length>10</length>
    <type>Text</type>
</CustomField>
