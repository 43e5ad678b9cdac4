<?xml version="1.0" encoding="UTF-8"?>
<CustomObject xmlns="http://soap.sforce.com/2006/04/metadata">
    <deploymentStatus>Deployed</deploymentStatus>
    <description>Tells Kaitsu to read an Order that has been approved. It is published after the commit, so that Kaitsu sees the approval.</description>
    <eventType>HighVolume</eventType>
    <label>Order Provision Requested</label>
    <pluralLabel>Order Provision Requests</pluralLabel>
    <publishBehavior>PublishAfterCommit</publishBehavior>
</CustomObject>
