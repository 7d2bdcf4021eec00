// Writes amounts and dates for people.
const euros = new Intl.NumberFormat('en-IE', { style: 'currency', currency: 'EUR' });
const days = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeZone: 'UTC' });

export const formatPrice = (cents) => euros.format(cents / 100);
export const formatDate = (iso) => days.format(new Date(iso));
