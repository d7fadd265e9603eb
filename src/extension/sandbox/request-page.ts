import { fetchAnswer, toRequestPage } from './request';

toRequestPage.listen({ fetch: fetchAnswer });
