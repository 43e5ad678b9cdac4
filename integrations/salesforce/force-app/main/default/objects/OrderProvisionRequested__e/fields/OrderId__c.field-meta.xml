<?xml version="1.0" encoding="UTF-8"?>
<CustomField xmlns="http://soap.sforce.com/2006/04/metadata">
    <fullName>OrderId__c</fullName>
    <description>The Order that was approved.</description>
    <label>Order ID</label>
    <length>18</length>
    <required>true</required>
    <type>Text</type>
</CustomField>
