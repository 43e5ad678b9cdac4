<?xml version="1.0" encoding="UTF-8"?>
<CustomObject xmlns="http://soap.sforce.com/2006/04/metadata">
    <customSettingsType>Hierarchy</customSettingsType>
    <description>Holds the signing secret, since Apex cannot read one from a named credential.</description>
    <label>Kaitsu Settings</label>
    <visibility>Public</visibility>
</CustomObject>
