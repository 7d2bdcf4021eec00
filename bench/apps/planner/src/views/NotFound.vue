<!-- Shown for an address that leads nowhere. -->
<template>
  <h1>{{ $t('notFound') }}</h1>
</template>
