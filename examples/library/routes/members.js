// Lists members and shows one member's loans and contact details.
const { Router } = require('express');
const { findMember, members } = require('../store');
const { memberPage, membersPage } = require('../views/members');

const router = Router();

router.get('/', (_request, response) => response.send(membersPage(members)));

router.get('/:id', (request, response, next) => {
  const member = findMember(request.params.id);
  if (!member) return next();
  response.send(memberPage(member, request.query.tab));
});

module.exports = router;
