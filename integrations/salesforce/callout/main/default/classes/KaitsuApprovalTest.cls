@IsTest
private class KaitsuApprovalTest {
    // Kaitsu's own tests read these three, and check that its API would accept them.
    private static final String SECRET = 'test-secret';
    private static final String BODY = '{"orderId":"801000000000001AAA","timestamp":"2026-01-31T23:30:05.007Z","nonce":"nonce-1"}';
    private static final String SIGNATURE = '8af8418f82aef28ba04bf2031b1c6ab64aa14df2b222b47aea4ea08d9c7fced4';

    private static final List<Id> ORDER_IDS = new List<Id>{
        '801000000000001AAA',
        '801000000000002AAA',
        '801000000000003AAA'
    };

    private class FakeKaitsu implements HttpCalloutMock {
        public final List<HttpRequest> calls = new List<HttpRequest>();
        public Integer status = 200;

        public HttpResponse respond(HttpRequest call) {
            calls.add(call);
            HttpResponse reply = new HttpResponse();
            reply.setStatusCode(status);
            return reply;
        }
    }

    @TestSetup
    static void storeSecret() {
        insert new Kaitsu_Settings__c(SetupOwnerId = UserInfo.getOrganizationId(), Webhook_Secret__c = SECRET);
    }

    @IsTest
    static void signsTheBodyInGmtWithMilliseconds() {
        // Already the next day in Japan.
        Datetime issuedAt = Datetime.newInstance(Datetime.newInstanceGmt(2026, 1, 31, 23, 30, 5).getTime() + 7);

        HttpRequest call = KaitsuApproval.signedRequest(ORDER_IDS[0], issuedAt, 'nonce-1', SECRET);

        Assert.areEqual('POST', call.getMethod());
        Assert.areEqual('callout:Kaitsu/api/orders/801000000000001AAA/fulfill', call.getEndpoint());
        Assert.areEqual(BODY, call.getBody());
        Assert.areEqual(SIGNATURE, call.getHeader('X-SF-Signature'));
        Assert.areEqual('2026-01-31T23:30:05.007Z', call.getHeader('X-SF-Timestamp'));
        Assert.areEqual('nonce-1', call.getHeader('X-SF-Nonce'));
    }

    @IsTest
    static void callsOncePerOrderAndWritesNothing() {
        FakeKaitsu kaitsu = startKaitsu();

        KaitsuApproval.send(ORDER_IDS);

        Assert.areEqual(0, Limits.getDmlStatements());
        Test.stopTest();
        Set<String> nonces = new Set<String>();
        for (HttpRequest call : kaitsu.calls) {
            nonces.add(call.getHeader('X-SF-Nonce'));
        }
        Assert.areEqual(3, kaitsu.calls.size());
        Assert.areEqual(3, nonces.size());
    }

    @IsTest
    static void queuesWhatOneTransactionCannotSend() {
        FakeKaitsu kaitsu = startKaitsu();
        KaitsuApproval.callsPerTransaction = 2;

        KaitsuApproval.send(ORDER_IDS);

        Assert.areEqual(2, kaitsu.calls.size());
        Test.stopTest();
        Assert.areEqual(3, kaitsu.calls.size());
    }

    @IsTest
    static void throwsOnAnyStatusBut200() {
        startKaitsu().status = 503;

        Assert.areEqual('Kaitsu answered 503 for the Order 801000000000001AAA.', failureOfSend());
    }

    @IsTest
    static void sendsNothingWithoutASecret() {
        delete Kaitsu_Settings__c.getOrgDefaults();
        FakeKaitsu kaitsu = startKaitsu();

        Assert.isTrue(failureOfSend().startsWith('Webhook Secret is empty'));
        Assert.areEqual(0, kaitsu.calls.size());
    }

    private static FakeKaitsu startKaitsu() {
        FakeKaitsu kaitsu = new FakeKaitsu();
        Test.startTest();
        Test.setMock(HttpCalloutMock.class, kaitsu);
        return kaitsu;
    }

    private static String failureOfSend() {
        try {
            KaitsuApproval.send(ORDER_IDS);
            return 'no failure';
        } catch (KaitsuApproval.ApprovalException failure) {
            return failure.getMessage();
        }
    }
}
