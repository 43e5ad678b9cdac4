<?xml version="1.0" encoding="UTF-8"?>
<QuickAction xmlns="http://soap.sforce.com/2006/04/metadata">
    <description>Has Kaitsu try a failed Order again.</description>
    <flowDefinition>Kaitsu_Retry_Activation</flowDefinition>
    <label>Retry Activation</label>
    <optionsCreateFeedItem>false</optionsCreateFeedItem>
    <type>Flow</type>
</QuickAction>
