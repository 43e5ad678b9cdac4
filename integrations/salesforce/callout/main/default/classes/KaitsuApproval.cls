/**
 * Tells Kaitsu, by a signed call, that Orders are approved.
 * It writes nothing: Kaitsu owns Activation_Status__c, and may have moved it on before the reply arrives.
 */
public with sharing class KaitsuApproval implements Queueable, Database.AllowsCallouts {
    public class ApprovalException extends Exception {
    }

    // Milliseconds matter: Kaitsu restarts a failed Order only for an approval issued after the failure.
    private static final String ISO_8601 = 'yyyy-MM-dd\'T\'HH:mm:ss.SSS\'Z\'';
    // Longer than the ten seconds for which Kaitsu waits for Temporal.
    private static final Integer TIMEOUT_MS = 15000;

    // A Flow passes up to 200 Orders at once, and a transaction gets 100 callouts.
    @TestVisible
    private static Integer callsPerTransaction = 50;

    private final List<Id> waiting;

    private KaitsuApproval(List<Id> waiting) {
        this.waiting = waiting;
    }

    /** Throws unless Kaitsu takes every call, so that Salesforce runs the Flow's path again. */
    @InvocableMethod(label='Send approval to Kaitsu' callout=true)
    public static void send(List<Id> orderIds) {
        String secret = Kaitsu_Settings__c.getOrgDefaults().Webhook_Secret__c;
        if (String.isBlank(secret)) {
            throw new ApprovalException('Webhook Secret is empty in the custom setting Kaitsu Settings.');
        }
        List<Id> later = new List<Id>();
        for (Integer position = 0; position < orderIds.size(); position++) {
            if (position < callsPerTransaction) {
                sendOne(orderIds[position], secret);
            } else {
                later.add(orderIds[position]);
            }
        }
        if (!later.isEmpty()) {
            System.enqueueJob(new KaitsuApproval(later));
        }
    }

    public void execute(QueueableContext context) {
        send(waiting);
    }

    private static void sendOne(Id orderId, String secret) {
        String nonce = EncodingUtil.convertToHex(Crypto.generateAesKey(128));
        // Datetime.now() drops the milliseconds.
        Datetime issuedAt = Datetime.newInstance(System.currentTimeMillis());
        Integer status = new Http().send(signedRequest(orderId, issuedAt, nonce, secret)).getStatusCode();
        if (status != 200) {
            throw new ApprovalException('Kaitsu answered ' + status + ' for the Order ' + orderId + '.');
        }
    }

    @TestVisible
    private static HttpRequest signedRequest(Id orderId, Datetime issuedAt, String nonce, String secret) {
        String timestamp = issuedAt.formatGmt(ISO_8601);
        JSONGenerator generator = JSON.createGenerator(false);
        generator.writeStartObject();
        generator.writeIdField('orderId', orderId);
        generator.writeStringField('timestamp', timestamp);
        generator.writeStringField('nonce', nonce);
        generator.writeEndObject();
        String body = generator.getAsString();
        Blob signature = Crypto.generateMac('hmacSHA256', Blob.valueOf(body), Blob.valueOf(secret));

        HttpRequest call = new HttpRequest();
        call.setMethod('POST');
        call.setEndpoint('callout:Kaitsu/api/orders/' + orderId + '/fulfill');
        call.setTimeout(TIMEOUT_MS);
        call.setHeader('Content-Type', 'application/json');
        call.setHeader('X-SF-Signature', EncodingUtil.convertToHex(signature));
        call.setHeader('X-SF-Timestamp', timestamp);
        call.setHeader('X-SF-Nonce', nonce);
        call.setBody(body);
        return call;
    }
}
