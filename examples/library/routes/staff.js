// The staff's page, behind a shared passphrase.
const { randomUUID } = require('node:crypto');
const { Router } = require('express');
const { books, isOverdue } = require('../store');
const { staffPage, unlockPage } = require('../views/staff');

const router = Router();
const token = randomUUID();

function requireStaff(request, response, next) {
  if (request.headers.cookie?.includes(`staff=${token}`)) return next();
  response.redirect('/staff/unlock');
}

router.get('/', requireStaff, (_request, response) => response.send(staffPage(books.filter(isOverdue))));

router.get('/unlock', (_request, response) => response.send(unlockPage()));

router.post('/unlock', (request, response) => {
  if (request.body.passphrase !== 'dewey') return response.status(422).send(unlockPage('That is not the passphrase.'));
  response.cookie('staff', token, { httpOnly: true, sameSite: 'lax' }).redirect(303, '/staff');
});

module.exports = router;
