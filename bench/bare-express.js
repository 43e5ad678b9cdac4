import express from 'express';

const bytes = Buffer.from(process.env.BODY);
express()
  .get('/', (_request, response) => response.type('json').send(bytes))
  .listen(Number(process.env.PORT), '127.0.0.1', () => console.log('ready'));
